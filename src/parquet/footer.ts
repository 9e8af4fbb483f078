// The footer lists every column of every row group. Each group is turned into bytes at once, as the objects of a
// wide table would take twenty times the room. The library writes only whole footers, so they are cut and joined:
//
//   with no group    schema  rows  list of 0           rest
//   with one         schema  rows  list of 1  GROUP    rest
import type { SchemaElement } from "hyparquet-writer";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { VERSION } from "../../build/out/version.js";

export type RowGroup = Parameters<typeof writeMetadata>[1]["row_groups"][number];

export const MAGIC: Uint8Array = Uint8Array.from("PAR1", (letter) => letter.charCodeAt(0));
/** In Thrift a list starts with its length, or 15 if that follows, above the type of its items. */
const STRUCTS = 12;
const LONG_LIST = 15;

export class Footer {
  readonly #schema: SchemaElement[];
  /** Where the first group starts in a footer that counts no rows. */
  readonly #groupStart: number;
  readonly #groups: Uint8Array[] = [];
  /** The bytes after the list of groups. */
  readonly #restLength: number;
  #rows = 0n;

  constructor(schema: SchemaElement[]) {
    this.#schema = schema;
    const empty = this.#serialise([], 0n);
    const withGroup = this.#serialise([{ columns: [], num_rows: 0n, total_byte_size: 0n }], 0n);
    this.#groupStart = withGroup.findIndex((byte, at) => byte !== empty[at]) + 1;
    this.#restLength = empty.length - this.#groupStart;
  }

  add(group: RowGroup): void {
    const bytes = this.#serialise([group], 0n);
    this.#groups.push(bytes.slice(this.#groupStart, bytes.length - this.#restLength));
    this.#rows += group.num_rows;
  }

  /** In parts, up to the end of the file. */
  finish(): Uint8Array[] {
    const parts = this.#joinGroups();
    const end = new ByteWriter();
    end.appendUint32(parts.reduce((total, { length }) => total + length, 0));
    end.appendBytes(MAGIC);
    return [...parts, end.getBytes()];
  }

  /** An empty list is made here too: the library gives it a type of items that arrow-rs refuses. */
  #joinGroups(): Uint8Array[] {
    const { length } = this.#groups;
    const frame = this.#serialise([], this.#rows);
    const rest = frame.length - this.#restLength;
    const list = new ByteWriter();
    list.appendUint8((Math.min(length, LONG_LIST) << 4) | STRUCTS);
    if (length >= LONG_LIST) list.appendVarInt(length);
    return [frame.subarray(0, rest - 1), list.getBytes(), ...this.#groups, frame.subarray(rest)];
  }

  /** Without the length that the library puts after it. */
  #serialise(groups: RowGroup[], rows: bigint): Uint8Array {
    const writer = new ByteWriter();
    const created = `enumcsv version ${VERSION}`;
    writeMetadata(writer, {
      version: 2,
      created_by: created,
      schema: this.#schema,
      num_rows: rows,
      row_groups: groups,
      metadata_length: 0,
    });
    return writer.getBytes().subarray(0, -4);
  }
}
