// Files on their way to becoming a network. They stay here until the service has taken them.

import { go } from "../core/address.js";
import { fileAt, send } from "../core/api.js";

export const staged = { files: [], overrides: {}, previousId: null, refusal: null };

/** Without a scenario file the kind of asset must be asked for first. */
export async function takeFiles(files) {
  Object.assign(staged, { files, overrides: {}, previousId: null, refusal: null });
  const hasScenario = files.some((file) => file.name.toLowerCase().endsWith(".toml"));
  if (!hasScenario || !(await submitStaged())) go("upload");
}

/** Make the next version of a network from its own files, read in another way. */
export async function readAgain(network, overrides) {
  const fetched = async ({ name }) =>
    new File([await fileAt(`networks/${network.id}/files/${encodeURIComponent(name)}`)], name);
  const files = await Promise.all(network.files.map(fetched));
  Object.assign(staged, { files, overrides, previousId: network.id, refusal: null });
  if (!(await submitStaged())) go("upload");
}

/** Whether the files were taken; if not, `staged.refusal` says why. */
export async function submitStaged() {
  const body = new FormData();
  for (const file of staged.files) body.append("files", file);
  const given = Object.entries(staged.overrides).filter(([, value]) => value !== null);
  body.append("scenario", JSON.stringify(Object.fromEntries(given)));
  if (staged.previousId) body.append("previous_id", staged.previousId);
  try {
    const network = await send("POST", "networks", body);
    Object.assign(staged, { files: [], refusal: null });
    go(`networks/${network.id}/data`);
    return true;
  } catch (error) {
    if (error.status !== 422) throw error;
    staged.refusal = error;
    return false;
  }
}
