import { compareBytes } from "../memory/arrays";
import { scratch } from "../memory/scratch";
import { BLOCK_SHIFT, MAX_TERM_BYTES, TERMS_PER_BLOCK, TermBlock } from "./dictionary";
import { Field } from "./field";

/** Reads a dictionary from its first term to its last. It starts on the first. */
export class TermStream {
  readonly field: Field;
  readonly term: usize = scratch(MAX_TERM_BYTES + 16);
  length: i32 = 0;
  ordinal: i32 = -1;
  private readonly block: TermBlock = changetype<TermBlock>(scratch(offsetof<TermBlock>()));

  constructor(field: Field) {
    this.field = field;
    this.advance();
  }

  get isDone(): bool {
    return this.ordinal >= this.field.termCount;
  }

  compareTo(other: TermStream): i32 {
    return compareBytes(this.term, this.length, other.term, other.length);
  }

  advance(): void {
    this.ordinal++;
    if (this.isDone) return;
    const index = this.ordinal & (TERMS_PER_BLOCK - 1);
    if (index == 0) this.block.open(this.field, this.ordinal >> BLOCK_SHIFT);
    this.length = this.block.advance(index, this.term);
  }
}
