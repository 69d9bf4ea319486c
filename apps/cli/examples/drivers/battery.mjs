// Rules of your own, for `freightopt fleet drivers --rules`: electric trucks that charge while they stand.
const FULL_MILES = 600;
const MILES_CHARGED_A_PERIOD = 300;

export default {
  columns: { fleet: { battery_miles: "number" } },
  start: (truck) => truck.battery_miles ?? FULL_MILES,
  move: (battery, { miles }) => (miles <= battery ? { attributes: battery - miles } : null),
  wait: (battery) => Math.min(FULL_MILES, battery + MILES_CHARGED_A_PERIOD),
  buckets: [(battery) => Math.floor(battery / 100)],
};
