// What the browser keeps between visits. Where storage is forbidden or full, it lasts until a reload.

function memory(storage) {
  const held = new Map();
  return {
    get(name) {
      if (held.has(name)) return held.get(name);
      try {
        return JSON.parse(storage().getItem(`renewal.${name}`));
      } catch {
        return null;
      }
    },
    set(name, value) {
      held.set(name, value);
      try {
        if (value === null) storage().removeItem(`renewal.${name}`);
        else storage().setItem(`renewal.${name}`, JSON.stringify(value));
      } catch {
        // `held` has it.
      }
    },
  };
}

export const forTab = memory(() => sessionStorage);
export const forGood = memory(() => localStorage);
