import { fileSource } from "./file-source.js";

/** Iterating it gives the file's bytes, gunzipped. */
export interface FileSource extends AsyncIterable<Uint8Array> {
  readonly name: string;
}

/**
 * A file as a source: a regular file or a pipe, gzipped or not. It is opened anew by each read and closed when that ends.
 * A file that cannot be opened gives Node's own error, with its `code`.
 */
export function fromFile(path: string | URL): FileSource {
  return fileSource(path);
}
