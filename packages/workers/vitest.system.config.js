export { systemTests as default } from "@freightopt/vitest-config";
