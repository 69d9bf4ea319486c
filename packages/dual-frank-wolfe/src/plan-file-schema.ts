import { InputError } from "@freightopt/foundation";
import { z } from "zod";

const money = z.number().nonnegative();
const positions = z.array(z.number());
const moneyByLoad = z.array(money).transform((prices) => Float64Array.from(prices));
const bookingLimits = z.array(z.object({ loadIds: z.array(z.string()), limit: z.int().min(0) })).optional();

const planFile = z.object({
  firstRound: z.int().min(1),
  summary: z.looseObject({ lowerBound: z.number() }),
  bookedLoadIds: z.array(z.string()),
  cancelledLoadIds: z.array(z.string()).default([]),
  bookingLimits,
  earlierPlans: z
    .array(
      z.object({
        firstRound: z.int().min(1),
        bookedLoadIds: z.array(z.string()),
        bookingLimits,
        levels: z.record(z.string(), z.unknown()),
        shadowPrices: moneyByLoad,
        fluidShadowPrices: moneyByLoad,
      }),
    )
    .optional(),
  /** The problem's other fields. */
  conditions: z.record(z.string(), z.unknown()).default({}),
  contracts: z.array(z.looseObject({ id: z.string() })),
  loads: z.array(
    z.object({
      load: z.looseObject({ id: z.string(), curve: z.unknown().optional() }),
      shadowPrice: money,
      fluidShadowPrice: money,
      prices: z.array(money.nullable()),
    }),
  ),
  curves: z.array(z.looseObject({ kind: z.literal("points") })),
  pairs: z
    .union([
      z.object({ outboundLoads: positions, returnLoads: positions }),
      z.array(z.object({ outboundLoadId: z.string(), returnLoadId: z.string() })),
    ])
    .optional(),
});

const ISSUES_KEPT = 20;

export function checkPlanFile(json: unknown): z.infer<typeof planFile> {
  const { data, error } = planFile.safeParse(json);
  if (data) return data;
  const issues = error.issues.slice(0, ISSUES_KEPT).map(({ path, message }) => ({
    place: `plan.${z.core.toDotPath(path)}`,
    message: `${message}; the file was changed after it was saved, so make the plan again`,
  }));
  throw new InputError(issues, error.issues.length);
}
