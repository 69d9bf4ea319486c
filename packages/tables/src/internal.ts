// For the command line's other readers, and its guard on files. Not part of the public interface: it may change in any release.
export { openBytes } from "./sources/bytes.js";
export { loadDecoder, markedEncoding } from "./sources/encoding.js";
export { allowUpdate, copyAside, guardingFiles, headerOf, keepIfReplaced } from "./writing/file-guard.js";
