/** A mistake in the command rather than in the data. */
export class UsageError extends Error {}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or directory",
  EACCES: "permission denied",
  EISDIR: "it is a directory",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than is allowed",
  EROFS: "the file system is read-only",
};

/** A system error as a usage error that names the file. Any other error stays as it is. */
export function fileError(error: unknown, action: string, path: string): unknown {
  const { syscall, code = "", message } = error as NodeJS.ErrnoException;
  return syscall ? new UsageError(`Cannot ${action} ${path}: ${REASONS[code] ?? message}.`) : error;
}
