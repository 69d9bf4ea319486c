packages:
  - apps/*
  - packages/*
  - tooling/*

catalog:
  "@types/cli-progress": ^3.11.6
  "@types/node": ^20.19.0
  "@types/papaparse": ^5.3.16
  cli-progress: ^3.12.0
  commander: ^14.0.3
  fast-check: ^4.11.1
  fastest-levenshtein: ^1.0.16
  highs: ^1.15.4
  iconv-lite: ^0.7.3
  mathjs: ^15.3.0
  papaparse: ^5.7.2
  piscina: ^5.4.0
  pure-rand: ^8.4.2
  typescript: ^7.1.2
  vitest: ^4.1.12
  zod: ^4.6.7
