import { join } from "node:path";

/** Path of a public data file. Without FREIGHTOPT_DATA it skips the running test and says why. */
export function publicData(context, ...parts) {
  const root = process.env.FREIGHTOPT_DATA;
  if (!root) {
    console.warn(`Skipped "${context.task.name}": set FREIGHTOPT_DATA to the folder of public data files.`);
    context.skip("FREIGHTOPT_DATA is not set");
  }
  return join(root, ...parts);
}
