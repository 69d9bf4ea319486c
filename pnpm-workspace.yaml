packages:
  - apps/*
  - packages/*
  - tooling/*

catalog:
  "@e965/xlsx": ^0.20.3
  "@microsoft/api-extractor": ^7.61.0
  "@observablehq/plot": ^0.6.19
  "@types/cli-progress": ^3.11.6
  "@types/node": ^20.19.0
  "@types/papaparse": ^5.3.16
  bullmq: ^6.7.12
  cli-progress: ^3.12.0
  commander: ^14.0.3
  esbuild: ^0.28.2
  fast-check: ^4.11.1
  fastest-levenshtein: ^1.0.16
  flatqueue: ^3.0.0
  highs: ^1.15.4
  iconv-lite: ^0.7.3
  ioredis: ^6.2.0
  jsonc-parser: ^3.3.1
  knip: ^6.56.0
  linkedom: ^0.18.15
  mathjs: ^15.3.0
  oxc-parser: ^0.162.0
  papaparse: ^5.7.2
  piscina: ^5.4.0
  playwright-core: ^1.66.1
  publint: ^0.3.25
  pure-rand: ^8.4.2
  semver: ^7.7.0
  typescript: ^7.1.2
  vite: ^8.4.4
  vitest: ^4.1.12
  zod: ^4.6.7

# Their binaries come in packages of their own, so their install scripts are not needed.
allowBuilds:
  esbuild: false
  msgpackr-extract: false

# Any pnpm 12 will do. Fetching the one in package.json fails behind a registry mirror that serves no signatures.
pmOnFail: ignore
