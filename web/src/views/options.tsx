// A program's name, language and dialect.

import { useState } from "preact/hooks";

import { languageNamed, type OptionInfo } from "../engine/toolkit";
import { renameAsTyped, setLanguage } from "../workspace/tabs";
import { changeTab, MAX_NAME, type Tab } from "../workspace/workspace";
import { LanguageOptions } from "./language-options";

interface Props {
  tab: Tab;
  /** The switches that its `#!` line turns on. */
  fixed: string[];
}

export function Options({ tab, fixed }: Props) {
  return (
    <div class="options">
      <div class="fields">
        <label>
          File
          <NameField tab={tab} />
        </label>
        <label>
          Language
          <select
            name="language"
            value={tab.language}
            onChange={({ currentTarget }) => setLanguage(tab, currentTarget.value)}
          >
            <LanguageOptions />
          </select>
        </label>
      </div>
      {languageNamed(tab.language).options.map((option) => (
        <Switches key={option.option} tab={tab} fixed={fixed} option={option} />
      ))}
    </div>
  );
}

/**
 * A new name takes effect only once it is finished, since it may have to change if another tab has
 * it.
 */
function NameField({ tab }: { tab: Tab }) {
  const [unfinished, setUnfinished] = useState<string | undefined>(undefined);
  return (
    <input
      name="name"
      value={unfinished ?? tab.name}
      maxLength={MAX_NAME}
      spellcheck={false}
      onInput={({ currentTarget }) => setUnfinished(currentTarget.value)}
      onChange={({ currentTarget }) => {
        renameAsTyped(tab, currentTarget.value);
        setUnfinished(undefined);
      }}
    />
  );
}

function Switches({ tab, fixed, option }: Props & { option: OptionInfo }) {
  const takesValues = option.switches.length > 1;
  const toggle = (name: string, isOn: boolean) => {
    const others = tab.options.filter((other) => other !== name);
    changeTab(tab.id, { options: isOn ? [...others, name] : others });
  };
  return (
    <div class="switches" role="group" aria-label={option.option}>
      {takesValues && <code>{option.option}</code>}
      {option.switches.map((name) => {
        const isFixed = fixed.includes(name);
        return (
          <label key={name} title={isFixed ? "The #! line sets this" : undefined}>
            <input
              type="checkbox"
              name={name}
              checked={isFixed || tab.options.includes(name)}
              disabled={isFixed}
              onChange={({ currentTarget }) => toggle(name, currentTarget.checked)}
            />
            <code>{name.split("=").at(-1)}</code>
          </label>
        );
      })}
      <small>{option.summary}</small>
    </div>
  );
}
