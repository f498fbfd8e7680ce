// A program's name, language and dialect.

import { catalog, languageNamed, type OptionInfo } from "../engine/toolkit";
import { rename, setLanguage } from "../workspace/tabs";
import { changeTab, type Tab } from "../workspace/workspace";

interface Props {
  tab: Tab;
  /** The tab's own switches, and those of its `#!` line. */
  switchedOn: string[];
}

export function Options({ tab, switchedOn }: Props) {
  return (
    <details class="options">
      <summary>
        <b>{tab.name}</b> <code>{tab.options.join(" ")}</code> <span class="end">Options</span>
      </summary>
      <div class="fields">
        <label>
          File
          <input
            name="name"
            value={tab.name}
            maxLength={255}
            spellcheck={false}
            onChange={({ currentTarget }) => rename(tab, currentTarget.value)}
          />
        </label>
        <label>
          Language
          <select
            name="language"
            value={tab.language}
            onChange={({ currentTarget }) => setLanguage(tab, currentTarget.value)}
          >
            {catalog.languages.map(({ name, title }) => (
              <option key={name} value={name}>
                {title}
              </option>
            ))}
          </select>
        </label>
      </div>
      {languageNamed(tab.language).options.map((option) => (
        <Switches key={option.option} tab={tab} switchedOn={switchedOn} option={option} />
      ))}
    </details>
  );
}

function Switches({ tab, switchedOn, option }: Props & { option: OptionInfo }) {
  const takesValues = option.switches.length > 1;
  const toggle = (name: string, isOn: boolean) => {
    const others = tab.options.filter((other) => other !== name);
    changeTab(tab.id, { options: isOn ? [...others, name] : others });
  };
  return (
    <div class="switches" role="group" aria-label={option.option}>
      {takesValues && <code>{option.option}</code>}
      {option.switches.map((name) => {
        const isFixed = switchedOn.includes(name) && !tab.options.includes(name);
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
