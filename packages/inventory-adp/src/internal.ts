/** For the benchmark app. It may change in any release. */
export { chancesOf } from "./model/random-quantity.js";
