// The sections on which two programmes differ.

/** Each section's works, as pairs of an action and a year in the order of years. */
export function worksBySection(works) {
  const bySection = new Map();
  for (const { section, action, year } of works) {
    const pairs = bySection.get(section) ?? [];
    // Pieces of one section done in the same year are one entry.
    if (!pairs.some((pair) => pair[0] === action && pair[1] === year)) pairs.push([action, year]);
    bySection.set(section, pairs);
  }
  return bySection;
}

export function differences(works, otherWorks) {
  const [here, there] = [worksBySection(works), worksBySection(otherWorks)];
  return [...new Set([...here.keys(), ...there.keys()])]
    .map((section) => ({ section, here: here.get(section) ?? [], there: there.get(section) ?? [] }))
    .filter((row) => JSON.stringify(row.here) !== JSON.stringify(row.there))
    .map((row) => ({ ...row, change: !row.there.length ? "only_here" : !row.here.length ? "only_there" : "changed" }));
}
