/** Iterating it gives the file's bytes, gunzipped. */
export interface FileSource extends AsyncIterable<Uint8Array> {
  /** The path, as errors show it. */
  readonly name: string;
}
