// A plan's request holds only what differs from the network's scenario, so defaults stay reported as such.

/** Tables keyed by name are merged key by key; lists and tables by diameter are values. */
function isTable(value) {
  return value?.constructor === Object && Object.keys(value).every((key) => Number.isNaN(Number(key)));
}

export function merged(base, overrides) {
  const result = structuredClone(base);
  for (const [key, value] of Object.entries(overrides)) {
    result[key] = isTable(value) && isTable(base[key]) ? merged(base[key], value) : structuredClone(value);
  }
  return result;
}

export function overridesOf(changed, base) {
  const overrides = {};
  for (const [key, value] of Object.entries(changed)) {
    if (isSame(value, base[key])) continue;
    overrides[key] = isTable(value) && isTable(base[key]) ? overridesOf(value, base[key]) : value;
  }
  return overrides;
}

/** Whatever the order of keys; an absent key is the same as null. */
export function isSame(one, other) {
  if (!one || !other || typeof one !== "object" || typeof other !== "object") return (one ?? null) === (other ?? null);
  return Object.keys({ ...one, ...other }).every((key) => isSame(one[key], other[key]));
}
