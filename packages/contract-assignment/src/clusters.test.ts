import { expect, test } from "vitest";
import { arcCount, splitIntoClusters } from "./clusters.js";

test("lanes that share no contract are separate, and identical loads are pooled", () => {
  const loads = ["AB", "CD", "AB", "EF", "AB"].map((lane, at) => ({
    id: `${at}`,
    origin: lane[0],
    destination: lane[1],
    alternateCost: 9,
  }));
  const contracts = ["A", "C"].map((origin) => ({ id: origin, kind: "lane", origin, count: 1 }));
  const clusters = splitIntoClusters({ loads, contracts }, { marketTraits: [(load) => load === 2] });
  expect(clusters.map(({ members, copies, pools }) => [[...members], [...copies], pools.length])).toEqual([
    [[0, 4, 2], [2, 1], 1],
    [[1], [1], 1],
    [[3], [1], 0],
  ]);
});

test.each(["A", undefined])("a dense lane with domicile %s needs a few arcs a load, not one a pair", (origin) => {
  const loads = Array.from({ length: 10_000 }, (_, at) => ({
    id: `${at}`,
    origin: "AB"[at % 2],
    destination: "BA"[at % 2],
    alternateCost: 1,
    pickupEarliest: at / 500,
    pickupLatest: at / 500 + 1,
    transitHours: 4,
  }));
  const [cluster] = splitIntoClusters({ loads, contracts: [{ id: "c", kind: "round_trip", origin, count: 100 }] });
  expect(arcCount(cluster)).toBeLessThan(5 * loads.length);
});
