import { defineClass, toDouble } from "../runtime/classes.ts";
import { type Collection, joined, type List } from "../runtime/collections.ts";
import { allocate, allocateItems, illegal, spend, Thrown } from "../runtime/meter.ts";
import { CHAR, FLOAT, LONG, Num } from "../runtime/numbers.ts";
import { Instance, naturalOrder, textOf, typeOf, type Value, Wrapped } from "../runtime/values.ts";

function checkRange(text: string, start: number, end: number): void {
  if (start >= 0 && start <= end && end <= text.length) return;
  throw new Thrown(
    "StringIndexOutOfBoundsException",
    `Range [${start}, ${end}) out of bounds for length ${text.length}`,
  );
}

function substring(text: string, start: number, end = text.length): string {
  checkRange(text, start, end);
  return text.slice(start, end);
}

/** Pays for the worst case of a search for `part`, and returns `text`. */
function searched(text: string, part: string): string {
  spend((Math.max(0, text.length - part.length) * part.length) / 8);
  return text;
}

function split(text: string, separator: string, limit = 0): string[] {
  const parts: string[] = [];
  searched(text, separator);
  let from = 0;
  while (separator && parts.length + 1 !== limit) {
    const at = text.indexOf(separator, from);
    if (at < 0) break;
    allocate(32);
    parts.push(text.slice(from, at));
    from = at + separator.length;
  }
  return [...parts, text.slice(from)];
}

function replace(text: string, old: string, fresh: string): string {
  if (!old) allocateItems(text.length);
  return joined(old ? split(text, old) : ["", ...text.split(""), ""], fresh);
}

/** Java trims control characters and the space, and no other white space. */
function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (start < end && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

/** Java rounds the shortest decimal form half up, where `toFixed` rounds the binary value. */
function fixed(value: number, places: number): string {
  if (!Number.isFinite(value)) return String(value);
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const shift = Number(exponent) - digits.length + 1 + places;
  const unit = 10n ** BigInt(Math.abs(shift));
  const scaled = shift >= 0 ? BigInt(digits) * unit : (BigInt(digits) + unit / 2n) / unit;
  const text = String(scaled).padStart(places + 1, "0");
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  return sign + (places > 0 ? `${text.slice(0, -places)}.${text.slice(-places)}` : text);
}

function formatOne(value: Value, conversion: string, precision: number | undefined): string {
  if (conversion === "s" || value === null) return textOf(value).slice(0, precision);
  const kind = value instanceof Num && value.kind !== CHAR ? value.kind : NaN;
  if (conversion === "d" && kind <= LONG) return textOf(value);
  if (conversion === "f" && kind >= FLOAT) return fixed(toDouble(value), precision ?? 6);
  throw illegal(`Cannot format a [${typeOf(value)}] with [%${conversion}].`);
}

function format(pattern: string, { items }: List): string {
  let next = 0;
  const specifier = /%(?:([%n])|([-+0,]{0,4})([1-9]\d{0,2})?(?:\.(\d{1,2}))?([sdf]))?/g;
  return pattern.replace(specifier, (_, plain, flags, width = 0, precision, conversion) => {
    spend(200);
    if (plain) return plain === "n" ? "\n" : "%";
    if (!conversion) throw illegal("String.format supports only %s, %d, %f, %n and %%, with the flags [-+0,].");
    if (next >= items.length) throw illegal("The format has more specifiers than there are values.");
    let text = formatOne(items[next++], conversion, precision && Number(precision));
    allocate(text.length + Number(width));
    if (conversion !== "s") {
      spend(20 * text.length);
      if (flags.includes(",")) text = text.replace(/\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, ","));
      if (flags.includes("+") && text[0] !== "-") text = `+${text}`;
      if (flags.includes("0")) text = text.replace(/(?=\d)/, "0".repeat(Math.max(0, width - text.length)));
    }
    return flags.includes("-") ? text.padEnd(width) : text.padStart(width);
  });
}

const folded = (text: string) => text.toUpperCase().toLowerCase();

defineClass("Locale", [], {
  "static Locale ROOT": () => new Wrapped("Locale", null, ""),
  "static Locale ENGLISH": () => new Wrapped("Locale", null, "en"),
  "static Locale US": () => new Wrapped("Locale", null, "en_US"),
});

defineClass("CharSequence", [], {
  "int length()": (text: Value) => textOf(text).length,
  "char charAt(int)": (text: Value, at: number) => substring(textOf(text), at, at + 1).charCodeAt(0),
  "String substring(int)": (text: Value, start: number) => substring(textOf(text), start),
  "String substring(int,int)": (text: Value, start: number, end: number) => substring(textOf(text), start, end),
  "int indexOf(String)": (text: Value, part: string) => searched(textOf(text), part).indexOf(part),
  "int indexOf(String,int)": (text: Value, part: string, from: number) =>
    searched(textOf(text), part).indexOf(part, from),
});

defineClass("String", ["CharSequence", "Comparable"], {
  "static String new()": () => "",
  "static String valueOf(def)": textOf,
  "static String join(String,Collection)": (separator: string, items: Collection) => joined(items.toArray(), separator),
  "static String format(String,def[])": format,
  "static String format(Locale,String,def[])": (_: Value, pattern: string, values: List) => format(pattern, values),
  "boolean isEmpty()": (text: string) => text === "",
  "boolean contains(String)": (text: string, part: string) => searched(text, part).includes(part),
  "boolean startsWith(String)": (text: string, part: string) => text.startsWith(part),
  "boolean startsWith(String,int)": (text: string, part: string, at: number) =>
    at >= 0 && at <= text.length && text.startsWith(part, at),
  "boolean endsWith(String)": (text: string, part: string) => text.endsWith(part),
  "boolean equalsIgnoreCase(def)": (a: string, b: Value) =>
    typeof b === "string" && a.length === b.length && folded(a) === folded(b),
  "int compareToIgnoreCase(String)": (a: string, b: string) => naturalOrder(folded(a), folded(b)),
  "int lastIndexOf(String)": (text: string, part: string) => searched(text, part).lastIndexOf(part),
  "int lastIndexOf(String,int)": (text: string, part: string, from: number) =>
    from < 0 ? -1 : searched(text, part).lastIndexOf(part, from),
  "int codePointAt(int)": (text: string, at: number) => substring(text, at, at + 1) && text.codePointAt(at),
  "String concat(String)": (a: string, b: string) => a + b,
  "String replace(String,String)": replace,
  "String trim()": trim,
  "String toLowerCase()": (text: string) => text.toLowerCase(),
  "String toUpperCase()": (text: string) => text.toUpperCase(),
  "String toLowerCase(Locale)": (text: string) => text.toLowerCase(),
  "String toUpperCase(Locale)": (text: string) => text.toUpperCase(),
  "String[] splitOnToken(String)": split,
  "String[] splitOnToken(String,int)": split,
  "char[] toCharArray()": (text: string) => {
    allocateItems(text.length);
    return text.split("").map((letter) => new Num(CHAR, letter.charCodeAt(0)));
  },
});

class StringBuilder extends Instance {
  text = "";

  get type(): string {
    return "StringBuilder";
  }

  append(value: Value): this {
    const added = textOf(value);
    allocate(32 + added.length);
    this.text += added;
    return this;
  }

  splice(start: number, end: number, added = ""): this {
    checkRange(this.text, start, end);
    allocate(this.text.length + added.length);
    this.text = this.text.slice(0, start) + added + this.text.slice(end);
    return this;
  }

  override toString(): string {
    // Reading appended text makes the JavaScript engine copy it into one piece.
    spend(this.text.length >>> 4);
    return this.text;
  }
}

defineClass("StringBuilder", ["CharSequence"], {
  "static StringBuilder new()": () => new StringBuilder(),
  "static StringBuilder new(CharSequence)": (text: Value) => new StringBuilder().append(text),
  "StringBuilder append(def)": (builder: StringBuilder, value: Value) => builder.append(value),
  "int length()": (builder: StringBuilder) => builder.text.length,
  "StringBuilder insert(int,def)": (builder: StringBuilder, at: number, value: Value) =>
    builder.splice(at, at, textOf(value)),
  "StringBuilder delete(int,int)": (builder: StringBuilder, start: number, end: number) =>
    builder.splice(start, Math.min(end, builder.text.length)),
  "StringBuilder deleteCharAt(int)": (builder: StringBuilder, at: number) => builder.splice(at, at + 1),
  "StringBuilder reverse()": (builder: StringBuilder) => {
    allocateItems(builder.text.length);
    return builder.splice(0, builder.text.length, [...builder.text].reverse().join(""));
  },
  "void setLength(int)": (builder: StringBuilder, length: number) => builder.splice(length, builder.text.length),
});
