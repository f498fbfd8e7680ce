// The button that turns counting on, and the legend of the shades under the editor.

import { isCounting, profileOf, toggleCounting } from "../activities/current";
import { saveFile } from "../workspace/files";
import { type Tab, withExtension } from "../workspace/workspace";
import { Icon } from "./icon";

export function CountButton({ name, title }: { name: string; title: string }) {
  return (
    <button
      class="quiet"
      aria-label={name}
      aria-pressed={isCounting.value}
      title={title}
      onClick={toggleCounting}
    >
      <Icon name="bars" /> <span class="if-wide">{name}</span>
    </button>
  );
}

export function ProfileLegend({ tab }: { tab: Tab }) {
  const profile = profileOf(tab);
  if (!profile) return null;
  const { legend, marks, coverage, picture } = profile;
  return (
    <div class="profile-legend" role="group" aria-label="Profile">
      <span>Steps</span>
      {legend.map((label, shade) => (
        <span key={shade} class={`swatch shade shade-${shade}`}>
          {label}
        </span>
      ))}
      {marks.some(({ shade }) => shade === undefined) && (
        <span class="swatch never-ran">never ran</span>
      )}
      <span class="coverage end">{coverage} of the code ran</span>
      <button class="quiet" onClick={() => saveFile(withExtension(tab.name, "svg"), [picture])}>
        <Icon name="save" /> Save picture
      </button>
    </div>
  );
}
