// Lucene's uax_url_email tokenizer: the standard one, except where a URL or an e-mail address is the longer match.
// `tlds` is pinned to the release with the same top-level domains as Lucene 9.12.
import tlds from "tlds" with { type: "json" };
import { scanStandard } from "../../core/text.ts";
import type { Token } from "../analyzer.ts";
import { checkTokenCount } from "../limits.ts";

const TOP_LEVEL_DOMAINS = new Set(tlds.map((name) => new URL(`http://a.${name}`).hostname.slice(2)));
const LONGEST_TOP_LEVEL_DOMAIN = 24;
/** A search for an address or a bare host starts at every character, so it must give up soon. Real ones end by 254. */
const LONGEST_ADDRESS = 512;

// Hosts, from RFC 1123 and RFC 3986.
const LABEL = "[a-z\\d]+(?:-+[a-z\\d]+)*";
const DOMAIN = `${LABEL}(?:\\.${LABEL})*`;
const OCTET = "(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)";
const IPV4 = `${OCTET}(?:\\.${OCTET}){3}`;
const HEX = "[\\da-f]{1,4}";
const groupsThenLast32 = (count: number) => `(?:${HEX}:){${count}}(?:${IPV4}|${HEX}:${HEX})`;
/** The more groups may stand before `::`, the fewer come after it. */
const SHORTENED_IPV6 = [...[5, 4, 3, 2, 1, 0].map(groupsThenLast32), HEX, ""].map(
  (after, before) => `${before > 0 ? `(?:(?:${HEX}:){0,${before - 1}}${HEX})?` : ""}::${after}`,
);
const IPV6 = `\\[(?:${groupsThenLast32(6)}|${SHORTENED_IPV6.join("|")})\\]`;

// URLs, from RFC 1738 and RFC 3986.
const urlText = (extra: string) => `(?:[-.~\\w${extra}]|%[\\da-f]{2})*`;
const DELIMITERS = "!$&'()*+,;=";
const HOST = `(?:${IPV6}|${DOMAIN})`;
const PORT = "(?::\\d{1,5})?";
const LOGIN = `(?:${urlText(DELIMITERS)}(?::${urlText(DELIMITERS)})?@)?`;
const FRAGMENT = `(?:#${urlText(`${DELIMITERS}:@/?`)})?`;
const HTTP_TAIL = `${PORT}(?:/${urlText(";:@&=/")})?(?:\\?${urlText(`${DELIMITERS}:@/?`)})?${FRAGMENT}`;
const FILE_PATH = `/${urlText("?:@&=/")}`;

// E-mail addresses, from RFC 5321 and RFC 5322.
const ESCAPE = "\\\\[\\0-\\x7f]";
const ATOM_CHARACTER = "[-\\w!#$%&'*+,./=?^`{|}~]"; // Lucene lets in commas and dots
const QUOTED = `"(?:[\\x01-\\x08\\v\\f\\x0e-!#-[\\]-~]|${ESCAPE})*"`;
/** Dots set a quoted string off from its neighbours. Looking around for them keeps the pattern unambiguous. */
const MAILBOX = `^(?:${ATOM_CHARACTER}|(?<=^|[^]\\.)(?<!"\\.\\.)${QUOTED}(?=@|\\.[^@]))+@`;

const sticky = (source: string) => new RegExp(source, "iy");
const patterns = {
  /** Every address has one of these before its first space. */
  hint: sticky('[^ .:@"]*[.:@"]'),
  url: sticky(
    `https?://${LOGIN}${HOST}${HTTP_TAIL}|ftp://${LOGIN}${HOST}${PORT}${FILE_PATH}(?:;type=[aid])?${FRAGMENT}` +
      `|file://${HOST}?${FILE_PATH}${FRAGMENT}`,
  ),
  httpTail: sticky(HTTP_TAIL),
  ipAddress: sticky(`${IPV6}|${IPV4}`),
  domain: sticky(DOMAIN),
  mailto: sticky("mailto:"),
  mailbox: sticky(MAILBOX),
  mailHostLiteral: sticky(`\\[(?:[\\x01-\\x08\\v\\f\\x0e-Z^-\\x7f]|${ESCAPE})*\\]`),
  wordCharacter: /[-\p{Alphabetic}\p{M}\p{Nd}\p{Pc}]/uy,
};

/** Where a match of `pattern` at `from` ends, or 0. */
function endOf(pattern: RegExp, text: string, from = 0): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

/** The end of the longest name at `from` that has a known top-level domain and that `mayEnd` accepts, or 0. */
function domainEnd(text: string, from: number, mayEnd: (end: number) => boolean): number {
  const name = text.slice(from, endOf(patterns.domain, text, from)).toLowerCase();
  for (let dot = name.lastIndexOf("."), labelEnd = name.length; dot > 0; dot = name.lastIndexOf(".", dot - 1)) {
    for (let end = Math.min(labelEnd, dot + 1 + LONGEST_TOP_LEVEL_DOMAIN); end > dot + 2; end--) {
      if (!TOP_LEVEL_DOMAINS.has(name.slice(dot + 1, end))) continue;
      if (text[from + end] === "." && mayEnd(from + end + 1)) return from + end + 1; // the root's dot
      if (mayEnd(from + end)) return from + end;
    }
    labelEnd = dot;
  }
  return 0;
}

function emailEnd(text: string): number {
  const host = text.includes("@") && endOf(patterns.mailbox, text);
  return host ? endOf(patterns.mailHostLiteral, text, host) || domainEnd(text, host, () => true) : 0;
}

/** The end of a host that needs no scheme to be a URL, or 0. It must not run on into a word. */
function bareHostEnd(text: string): number {
  const mayEnd = (end: number) =>
    end < text.length ? endOf(patterns.wordCharacter, text, end) === 0 : !text.endsWith(".");
  const address = endOf(patterns.ipAddress, text);
  // At the very end of its input, Lucene takes the last digit of 10.0.0.12 for a word that 10.0.0.1 runs into.
  const isAddress = mayEnd(address) && !(address === text.length && /\d\d$/.test(text));
  return Math.max(isAddress ? address : 0, domainEnd(text, 0, mayEnd));
}

interface Match {
  type: string;
  length: number;
  /** The length with what had to follow. The match that reaches furthest wins. */
  reach: number;
}

/** The best match at the start of `text`; undefined, or of length 0, if there is none. */
function matchAddress(text: string): Match | undefined {
  if (!endOf(patterns.hint, text)) return undefined;
  let best: Match = { type: "", length: 0, reach: 0 };
  const offer = (type: string, length: number, reach = length) => {
    if (reach > best.reach) best = { type, length, reach };
  };
  const head = text.slice(0, LONGEST_ADDRESS);
  offer("<URL>", endOf(patterns.url, text));
  const host = bareHostEnd(head);
  if (host) {
    offer("<URL>", endOf(patterns.httpTail, text, host));
    const [follower = ""] = text.slice(host, host + 2);
    offer("<URL>", host, host + follower.length);
  }
  const mailto = endOf(patterns.mailto, head);
  const recipient = mailto && emailEnd(head.slice(mailto));
  if (recipient) offer("<ALPHANUM>", mailto - 1, mailto + recipient);
  offer("<EMAIL>", emailEnd(head));
  return best;
}

/** What Lucene's buffer would hold, which is never half of a character. */
function windowAt(text: string, start: number, maxLength: number): string {
  const end = start + maxLength;
  return text.slice(start, (text.codePointAt(end - 1) ?? 0) > 0xffff ? end - 1 : end);
}

/** The tokens, not lower-cased. May throw `Pending`. */
export function uaxUrlEmailTokens(text: string, maxLength: number): Token[] {
  const scan = scanStandard(text, maxLength);
  const tokens: Token[] = [];
  let word = scan(0, 0);
  for (let start = 0; start < text.length; ) {
    if (word && word.start < start) word = scan(start, 0);
    const wordLength = word?.start === start ? word.end - start : 0;
    const code = text.charCodeAt(start);
    const address = code > 0x20 && code < 0x7f ? matchAddress(windowAt(text, start, maxLength)) : undefined;
    const isAddress = address !== undefined && address.reach >= Math.max(wordLength, 1);
    const end = start + (isAddress ? address.length : wordLength);
    const type = isAddress ? address.type : word?.type;
    if (type && end > start) {
      checkTokenCount(tokens.length);
      tokens.push({ term: text.slice(start, end), position: tokens.length, positionLength: 1, start, end, type });
    }
    start = Math.max(end, start + 1);
  }
  return tokens;
}
