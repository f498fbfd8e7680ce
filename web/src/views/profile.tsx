// The button that turns counting on, and the legend of the shades under the editor.

import { isCounting, toggleCounting } from "../activities/current";
import type { Profile } from "../engine/toolkit";
import { saveFile } from "../workspace/files";
import { type Tab, withExtension } from "../workspace/workspace";
import { Icon } from "./icon";

export function CountButton({ name, title }: { name: string; title: string }) {
  return (
    <button class="quiet" aria-pressed={isCounting.value} title={title} onClick={toggleCounting}>
      {name}
    </button>
  );
}

export function ProfileLegend({ tab, profile }: { tab: Tab; profile: Profile }) {
  const { legend, marks, coverage, picture } = profile;
  return (
    <div class="profile-legend" role="group" aria-label="Profile">
      <span class="coverage">
        {coverage ? `${coverage} of the code ran` : "Counting ran out of time"}
      </span>
      <span class="faint">Steps</span>
      {legend.map((label, shade) => (
        <span key={shade} class={`swatch shade shade-${shade}`}>
          {label}
        </span>
      ))}
      {marks.some(({ shade }) => shade === undefined) && (
        <span class="swatch never-ran">never ran</span>
      )}
      <button class="quiet end" onClick={() => saveFile(withExtension(tab.name, "svg"), [picture])}>
        <Icon name="save" /> Save picture
      </button>
    </div>
  );
}
