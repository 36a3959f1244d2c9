// Reads a batch of documents without making objects of them. The members of a document that are plain text or keywords
// go straight to their fields; what is left over goes back to JavaScript, which knows every other kind of field.
import { commonPrefix, copyShort, wordAt } from "../memory/arrays";
import { Buffer } from "../memory/buffer";
import { zeroedScratch } from "../memory/scratch";
import { Tap } from "./tap";
import { CLOSE_ARRAY, CLOSE_OBJECT, COMMA, OPEN_ARRAY, OPEN_OBJECT, skipString, skipValue } from "./values";

const BUCKET_BITS = 8;
const TAB: u8 = 0x09;
const NEWLINE: u8 = 0x0a;
const DOT: u8 = 0x2e;
const UNDERSCORE: u8 = 0x5f;
const ZERO: u8 = 0x30;

/** A key that the mapping knows, quotes included. Without a tap, its value is left over. */
class Member {
  key: usize = 0;
  length: i32 = 0;
  tap: Tap | null = null;
  /** In its bucket. */
  next: Member | null = null;
}

/** A dotted key may lead to a mapped field, and one with an underscore may be a reserved name. */
function isOrdinary(key: usize, length: i32): bool {
  for (let at = 1; at < length; at++) if (load<u8>(key + at) == DOT) return false;
  return load<u8>(key, 1) != UNDERSCORE;
}

export class Scanner {
  /** The documents as they are stored: the id, a tab, the JSON and a newline. */
  readonly records: Buffer = new Buffer();
  readonly recordEnds: Buffer = new Buffer();
  /** A JSON array with an item for each document: an object of its members that no tap took, or 0. */
  readonly leftovers: Buffer = new Buffer();
  private readonly buckets: usize = zeroedScratch(4 << BUCKET_BITS);
  private readonly dropsUnknown: bool;

  constructor(dropsUnknown: bool) {
    this.dropsUnknown = dropsUnknown;
  }

  /** `key` must outlive the scanner. */
  addMember(key: usize, length: i32, tap: Tap | null): void {
    const known = this.find(key, length);
    if (known && tap) tap.next = known.tap;
    const member = new Member();
    const bucket = this.bucketOf(key, length);
    member.key = key;
    member.length = length;
    member.tap = tap;
    member.next = load<Member | null>(bucket);
    store<Member>(bucket, member);
  }

  @inline private bucketOf(key: usize, length: i32): usize {
    const ends = wordAt(key, length) + 31 * wordAt(key + max(0, length - 8), length);
    return this.buckets + <usize>((ends * 0x9e3779b97f4a7c15) >> (64 - BUCKET_BITS)) * 4;
  }

  @inline private find(key: usize, length: i32): Member | null {
    let member = load<Member | null>(this.bucketOf(key, length));
    while (member && (member.length != length || commonPrefix(member.key, key, length) != length)) member = member.next;
    return member;
  }

  /**
   * Reads `count` lines of JSON at `lines`, whose ids are a JSON array at `ids`. `bytes` is the length of both. Returns
   * false if a tap has met a value that it cannot take.
   */
  scan(ids: usize, lines: usize, bytes: usize, count: i32, firstDoc: i32): bool {
    this.records.length = this.recordEnds.length = this.leftovers.length = 0;
    let record = this.records.reserve(bytes + count + 16);
    this.leave(OPEN_ARRAY);
    for (let doc = firstDoc, id = ids + 1; doc < firstDoc + count; doc++) {
      if (doc > firstDoc) this.leave(COMMA);
      const end = this.scanDocument(doc, lines);
      if (end == 0) return false;
      const idEnd = skipString(id);
      copyShort(record, id, <i32>(idEnd - id));
      record += idEnd - id;
      store<u8>(record++, TAB);
      copyShort(record, lines, <i32>(end - lines));
      record += end - lines;
      store<u8>(record++, NEWLINE);
      this.recordEnds.push(<i32>(record - this.records.start));
      id = idEnd + 1;
      lines = end + 1;
    }
    this.leave(CLOSE_ARRAY);
    return true;
  }

  /** Returns the end of the object at `at`, or 0. */
  private scanDocument(doc: i32, at: usize): usize {
    let hasLeftovers = false;
    for (at++; load<u8>(at) != CLOSE_OBJECT; at += usize(load<u8>(at) == COMMA)) {
      const key = at;
      const value = skipString(key) + 1;
      const keyLength = <i32>(value - 1 - key);
      const member = this.find(key, keyLength);
      const tap = member ? member.tap : null;
      at = skipValue(value);
      if (!tap && (member || !this.dropsUnknown || !isOrdinary(key, keyLength))) {
        this.leave(hasLeftovers ? COMMA : OPEN_OBJECT);
        copyShort(this.leftovers.reserve(at - key + 8), key, <i32>(at - key));
        this.leftovers.length += at - key;
        hasLeftovers = true;
      }
      if (tap && !tap.take(doc, value, at)) return 0;
    }
    this.leave(hasLeftovers ? CLOSE_OBJECT : ZERO);
    return at + 1;
  }

  @inline private leave(byte: u8): void {
    store<u8>(this.leftovers.reserve(1), byte);
    this.leftovers.length++;
  }

  free(): void {
    this.records.free();
    this.recordEnds.free();
    this.leftovers.free();
  }
}
