/**
 * How a lane's loads answer its rate. Both forms of Topaloglu and Powell are cases of it: the line (32) has an elasticity
 * of 1/q and a curvature of 1, and the power form (33) an elasticity of qk and a curvature of k.
 */
export interface Response {
  readonly currentRate: number;
  readonly elasticity: number;
  readonly curvature: number;
}

export interface RateCurve extends Response {
  readonly miles: number;
  readonly costPerMile: number;
  /** The rates allowed. */
  readonly lowest: number;
  readonly highest: number;
}

const power = (base: number, exponent: number): number => (exponent === 1 ? base : base ** exponent);

/** The loads at a rate, as a multiple of those at the current one. It is concave and falling until it reaches 0. */
export const volumeAt = ({ currentRate, elasticity, curvature }: Response, rate: number): number =>
  Math.max(0, 1 + (elasticity / curvature) * (1 - power(rate / currentRate, curvature)));

export const volumeSlopeAt = ({ currentRate, elasticity, curvature }: Response, rate: number): number =>
  (-elasticity / currentRate) * (curvature === 1 ? 1 : (rate / currentRate) ** (curvature - 1));

export const rateFor = ({ currentRate, elasticity, curvature }: Response, volume: number): number =>
  currentRate * power(Math.max(0, 1 + ((1 - volume) * curvature) / elasticity), 1 / curvature);

export const profitAt = ({ miles, costPerMile }: RateCurve, rate: number): number => miles * (rate - costPerMile);

export const allowedRate = ({ lowest, highest }: RateCurve, rate: number): number =>
  Math.max(lowest, Math.min(highest, rate));
