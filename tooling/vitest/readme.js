import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/**
 * Runs the first `js` block of a package's README against the built package, or in the project `cwd` that installed it.
 * Returns what it printed and what the `text` block after it promises.
 */
export function runReadmeExample(packageUrl, cwd = fileURLToPath(packageUrl)) {
  const readme = readFileSync(new URL("README.md", packageUrl), "utf8");
  const [, code, promised] = readme.match(/```js\n(.*?)```.*?```text\n(.*?)```/s);
  const printed = execFileSync(process.execPath, ["--input-type=module"], {
    cwd,
    input: code,
    encoding: "utf8",
  });
  return { printed, promised };
}
