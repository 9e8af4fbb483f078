/** Iterating it gives the file's bytes, gunzipped. */
export interface FileSource extends AsyncIterable<Uint8Array> {
  readonly name: string;
}
