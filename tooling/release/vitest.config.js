export { unitTests as default } from "@freightopt/vitest-config";
