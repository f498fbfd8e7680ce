// The open programs, under a row of tabs. Compare shows several at once, if the panel is large enough.

import { languageNamed } from "../engine/toolkit";
import { addTab, canAddTab, closeTab } from "../workspace/tabs";
import {
  blankFile,
  change,
  type Tab,
  taskNamed,
  usualTabs,
  workspace,
} from "../workspace/workspace";
import { Icon } from "./icon";
import { LanguageOptions } from "./language-options";
import { Program } from "./program";

export function Programs() {
  const { tabs, active, mode } = workspace.value;
  const areSideBySide = mode === "compare" && tabs.length <= usualTabs();
  return (
    <section class="programs panel" aria-label="Programs">
      <div class="tabs" role="group" aria-label="Language">
        {tabs.map((tab, index) => (
          <TabButton key={tab.id} tab={tab} index={index} />
        ))}
        {canAddTab() && <AddMenu />}
      </div>
      <div class="file-panes">
        {tabs.map((tab, index) => (
          <Program
            key={tab.id}
            tab={tab}
            isActive={index === active}
            isVisible={areSideBySide || index === active}
            onFocus={() => index !== active && change({ active: index })}
          />
        ))}
      </div>
    </section>
  );
}

function TabButton({ tab, index }: { tab: Tab; index: number }) {
  const { tabs, active } = workspace.value;
  const hasTwin = tabs.some((other) => other !== tab && other.language === tab.language);
  return (
    <div class="tab" data-language={tab.language}>
      <button aria-pressed={index === active} onClick={() => change({ active: index })}>
        {hasTwin || tabs.length > usualTabs() ? tab.name : languageNamed(tab.language).title}
      </button>
      {index === active && tabs.length > 1 && (
        <button class="close" aria-label={`Close ${tab.name}`} onClick={() => closeTab(tab)}>
          <Icon name="close" />
        </button>
      )}
    </div>
  );
}

function AddMenu() {
  const gaps = taskNamed(workspace.value.task)?.gaps ?? [];
  return (
    <>
      <label class="add">
        <Icon name="plus" />
        <select
          aria-label="Add a program"
          value=""
          onChange={({ currentTarget }) => addTab(blankFile(currentTarget.value))}
        >
          <option value="" hidden>
            Add a program
          </option>
          <LanguageOptions />
        </select>
      </label>
      <small class="gaps">{gaps.join(" ")}</small>
    </>
  );
}
