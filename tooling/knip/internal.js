// Finds what an `/internal` entry point exports and no other package uses.
import all from "./all.js";

export default {
  ...all,
  include: ["exports", "types"],
  includeEntryExports: true,
  ignoreIssues: { "**/!(internal).ts": ["exports", "types"], "**/*.{js,mjs}": ["exports"] },
};
