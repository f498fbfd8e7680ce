import { catalog } from "../engine/toolkit";

/** The inside of a `select` that picks a language. */
export function LanguageOptions() {
  return catalog.languages.map(({ name, title }) => (
    <option key={name} value={name}>
      {title}
    </option>
  ));
}
