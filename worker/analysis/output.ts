import type { Token, TokenStream } from "./analyzer.ts";
import { checkTokenCount, checkTokenLength } from "./limits.ts";

/** How far a token stands from the one before it. The first counts from -1. */
export function incrementAt(tokens: Token[], at: number): number {
  return tokens[at].position - (at > 0 ? tokens[at - 1].position : -1);
}

/** The positions that removed words leave after the last token. */
export function trailingGap({ tokens, positions }: TokenStream): number {
  return positions - 1 - (tokens.at(-1)?.position ?? -1);
}

/** Collects the tokens of a filter that adds tokens or moves them. */
export class Output {
  readonly tokens: Token[] = [];
  /** Of the last token. */
  position = -1;
  private characters = 0;

  /** Adds a copy of `source`, `increment` positions after the last token, and returns it for further changes. */
  add(source: Token, increment: number, term = source.term): Token {
    checkTokenCount(this.tokens.length);
    this.characters += term.length;
    checkTokenLength(this.characters);
    this.position = Math.max(0, this.position + increment);
    const { positionLength, start, end, type } = source;
    const token: Token = { term, position: this.position, positionLength, start, end, type };
    if (source.keyword) token.keyword = true;
    this.tokens.push(token);
    return token;
  }

  /** Keeps the gap that `input` had at its end. */
  finish(input: TokenStream): TokenStream {
    return { tokens: this.tokens, positions: this.position + 1 + trailingGap(input) };
  }
}

/** Replaces each token by any number of terms at its position. */
export function expandTerms(stream: TokenStream, termsOf: (term: string) => Iterable<string>): TokenStream {
  const output = new Output();
  for (const token of stream.tokens) {
    for (const term of termsOf(token.term)) output.add(token, token.position - output.position, term);
  }
  return { tokens: output.tokens, positions: stream.positions };
}

/** Where each of the first `most` code points starts, and then where the last of them ends. */
export function codePointOffsets(text: string, most = Infinity): number[] {
  const offsets = [0];
  for (let at = 0; at < text.length && offsets.length <= most; ) {
    at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
    offsets.push(at);
  }
  return offsets;
}
