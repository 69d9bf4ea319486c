import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { API_FOLDER, currentListings } from "../src/api/listings.js";

const listings = await currentListings();
rmSync(API_FOLDER, { recursive: true, force: true });
mkdirSync(API_FOLDER);
for (const [file, text] of Object.entries(listings)) writeFileSync(join(API_FOLDER, file), text);
console.log(`Wrote the listings in ${API_FOLDER}. In their diff, a line that went or changed may be a break.`);
