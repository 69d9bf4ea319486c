#!/usr/bin/env node
import { supervise } from "./shell/supervisor.js";

// The commands are in program.ts.
process.exitCode = await supervise(new URL("./program.js", import.meta.url), process.argv.slice(2));
