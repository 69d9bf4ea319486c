import { InputError } from "@freightopt/foundation";

const DENIED = "permission is denied; check its permissions, and close it if a spreadsheet has it open";
const THROUGH_A_FILE = "a part of this path is a file, not a folder; check the path";
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder; check the path",
  EACCES: DENIED,
  EPERM: DENIED,
  EBUSY: "another program has it open; close it there",
  EISDIR: "it is a folder; name a file",
  ENOTDIR: THROUGH_A_FILE,
  EEXIST: THROUGH_A_FILE,
  ELOOP: "its links go round in a circle; check the path",
  ENAMETOOLONG: "the name is too long; shorten it",
  ENOSPC: "the disk is full; free some space",
  EDQUOT: "the disk quota is used up; free some space",
  EROFS: "the disk is read-only; choose another folder",
};

/** A failure of the file system as an `InputError`. Any other error comes back as it is. */
export function explainFileError(error: unknown, action: "read" | "write", path: string): unknown {
  if (!(error instanceof Error && "syscall" in error && "code" in error)) return error;
  return new InputError(path, `cannot ${action} it: ${CAUSES[String(error.code)] ?? error.message}`);
}
