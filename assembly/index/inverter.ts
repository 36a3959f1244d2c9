import { copyShort, intAt, setInt } from "../memory/arrays";
import { Buffer } from "../memory/buffer";
import { allocate, release } from "../memory/heap";
import { lowercase } from "../text/lowercase";
import { nextToken, tokenEnd, tokenStart } from "../text/tokenizer";
import { DOCS_ONLY, WITH_POSITIONS } from "./field";
import { InvertedField } from "./inverted-field";
import { encodeLength } from "./norms";
import { entryOf, ITEM_BYTES, isRepeat, sortTerms } from "./term-sort";
import { TermEntry, TermTable } from "./term-table";

const MAX_TOKEN_LENGTH = 255;
/** In place of a term's position: the value has no term, or its term stands after the last. */
const NO_TERM = -1;
export const NEXT_POSITION = -2;

// An entry of the log is a number << 2 | one of these.
/** A term's id. It stands at the position after the last. */
const TERM = 0;
/** The tokens that follow are this document's. */
const NEXT_DOC = 1;
/** The next entry is the position of the term after it. */
const JUMP = 2;

/**
 * Turns one field's values, in order of document, into its terms, in order of text. Tokens are only logged as they
 * come; at the end, one counting sort groups them by term.
 */
export class Inverter {
  private readonly detail: i32;
  private readonly keepsLengths: bool;
  private readonly table: TermTable = new TermTable();
  private readonly log: Buffer = new Buffer();
  /** Pairs of a document and its norm. They are spread out only at the end, as the field may be a rare one. */
  private readonly normsOfDocs: Buffer = new Buffer();
  private readonly norms: Buffer = new Buffer();
  private doc: i32 = -1;
  private length: i32 = 0;
  /** Of the last token, with any gap after its value, and as the log implies it. */
  private position: i32 = -1;
  private loggedPosition: i32 = -1;

  constructor(detail: i32, keepsLengths: bool) {
    this.detail = detail;
    this.keepsLengths = keepsLengths;
  }

  /**
   * Adds `count` values. Their text lies at `text`, with one byte between two; each has three integers at `entries`:
   * its document, its length, and a number. If `tokenize` is set, the standard analyzer splits a value, and the number
   * is the gap in positions after it. If not, a value is one term and the number is its position.
   */
  add(text: usize, entries: usize, count: i32, tokenize: bool): void {
    for (let i = 0; i < count; i++, entries += 12) {
      if (intAt(entries, 0) != this.doc) this.startDoc(intAt(entries, 0));
      const end = text + intAt(entries, 1);
      const number = intAt(entries, 2);
      if (tokenize) {
        this.addWords(text, end);
        this.position += number;
      } else if (number != NO_TERM) {
        const length = <i32>(end - text);
        copyShort(this.table.room(length), text, length);
        this.addTerm(length, number == NEXT_POSITION ? this.position + 1 : number);
      }
      text = end + 1;
    }
  }

  private addWords(at: usize, end: usize): void {
    for (; nextToken(at, end, MAX_TOKEN_LENGTH); at = tokenEnd) {
      const term = this.table.room(<i32>(tokenEnd - tokenStart) * 2);
      this.addTerm(<i32>(lowercase(tokenStart, tokenEnd, term) - term), this.position + 1);
    }
  }

  @inline private addTerm(length: i32, position: i32): void {
    // Tokens that share a position, as synonyms do, count once in the field's length.
    this.length += <i32>(position != this.position);
    if (position != this.loggedPosition + 1 && this.detail == WITH_POSITIONS) this.log.pushPair(JUMP, position);
    this.position = this.loggedPosition = position;
    this.log.push((this.table.intern(length) << 2) | TERM);
  }

  private startDoc(doc: i32): void {
    this.endDoc();
    this.doc = doc;
    this.length = 0;
    this.position = this.loggedPosition = -1;
    this.log.push((doc << 2) | NEXT_DOC);
  }

  private endDoc(): void {
    if (this.doc >= 0) this.normsOfDocs.pushPair(this.doc, this.keepsLengths ? max(1, encodeLength(this.length)) : 1);
  }

  /** Ends the input, and returns the norms. */
  end(docCount: i32): usize {
    this.endDoc();
    const norms = this.norms.reserve(docCount);
    memory.fill(norms, 0, docCount);
    this.norms.length = docCount;
    for (let pair = this.normsOfDocs.start, end = pair + this.normsOfDocs.length; pair < end; pair += 8) {
      store<u8>(norms + load<i32>(pair), load<i32>(pair, 4));
    }
    this.normsOfDocs.free();
    return norms;
  }

  /** Puts the terms in order, and counts the occurrences of each. `group` comes next. */
  sort(): InvertedField {
    const size = this.table.size;
    const items = sortTerms(this.table);
    const ranks = allocate(size * 4);
    let termCount = 0;
    for (let i = 0; i < size; i++) {
      const item = items + i * ITEM_BYTES;
      if (!isRepeat(item)) store<TermEntry>(items + termCount++ * ITEM_BYTES, entryOf(item));
      setInt(ranks, entryOf(item).id, termCount - 1);
    }
    const field = new InvertedField(this.table, items, termCount);
    this.rankLog(ranks, field.ends);
    release(ranks);
    return field;
  }

  /** Moves the logged tokens to their terms. */
  group(field: InvertedField): void {
    field.makeRoom();
    this.scatterLog(field.ends, field.occurrences);
    this.log.free();
    if (this.detail != DOCS_ONLY) return;
    field.dropRepeats();
    if (this.keepsLengths) field.countTermsAsLengths(this.norms.start, <i32>this.norms.length);
  }

  /** Replaces each id in the log by its term's rank, and counts it. */
  private rankLog(ranks: usize, counts: usize): void {
    for (let at = this.log.start, end = at + this.log.length; at < end; at += 4) {
      const entry = load<i32>(at);
      if (entry == JUMP) at += 4;
      if ((entry & 3) != TERM) continue;
      const rank = intAt(ranks, entry >> 2);
      store<i32>(at, rank << 2);
      setInt(counts, rank, intAt(counts, rank) + 1);
    }
  }

  /** Writes each token of the log as a (document, position) pair, at its term's next place. */
  private scatterLog(places: usize, occurrences: usize): void {
    for (let at = this.log.start, end = at + this.log.length, doc = 0, position = 0; at < end; at += 4) {
      const entry = load<i32>(at);
      if ((entry & 3) == TERM) {
        const place = intAt(places, entry >> 2);
        setInt(places, entry >> 2, place + 1);
        setInt(occurrences, place * 2, doc);
        setInt(occurrences, place * 2 + 1, position++);
      } else if (entry == JUMP) {
        at += 4;
        position = load<i32>(at);
      } else {
        doc = entry >> 2;
        position = 0;
      }
    }
  }
}
