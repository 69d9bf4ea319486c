import { InputError, type Interruption, showValue } from "@freightopt/foundation";
import type { ZodType } from "zod";

/** Every policy is plain data that JSON can hold, and begins so. */
export interface PolicyHeader<Model extends string> {
  readonly format: `freightopt-${Model}-policy`;
  readonly formatVersion: 1;
}

/** What every fit gives, besides figures of its own. */
export interface Fit<Policy> {
  readonly policy: Policy;
  readonly stoppedBy: "completed" | Interruption;
  /** What the run ignored or assumed, such as a name in the input that is nearly that of a field. */
  readonly warnings: string[];
}

export const headerOf = <Model extends string>(model: Model): PolicyHeader<Model> => ({
  format: `freightopt-${model}-policy`,
  formatVersion: 1,
});

/** Throws unless a policy is whole and of this model. Its faults are named under `policy`. */
export function checkPolicy(model: string, policy: unknown, body: ZodType, latest = 1): void {
  const { format, formatVersion } = (policy ?? {}) as Partial<PolicyHeader<string>>;
  const expected = headerOf(model);
  if (format !== expected.format)
    throw new InputError(
      "policy.format",
      `got ${showValue(format)}, expected "${expected.format}"; give a policy that was fitted for this model`,
    );
  if (!Number.isInteger(formatVersion) || formatVersion! < 1 || formatVersion! > latest) {
    const remedy = formatVersion! > latest ? "a later release saved it, so upgrade" : "fit it again";
    throw new InputError(
      "policy.formatVersion",
      `got ${showValue(formatVersion)}, expected ${latest > 1 ? `1 to ${latest}` : 1}; ${remedy}`,
    );
  }
  const [issue] = body.safeParse(policy).error?.issues ?? [];
  if (!issue) return;
  const place = issue.path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join("");
  throw new InputError(`policy${place}`, `is damaged (${issue.message}); copy the file again, or fit anew`);
}
