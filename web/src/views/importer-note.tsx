import { activeTab, type Tab } from "../workspace/workspace";

/** Says which program runs, when the active tab is one of its modules. */
export function ImporterNote({ program }: { program: Tab }) {
  if (program.id === activeTab.value.id) return null;
  return (
    <p class="cut-bar importer">
      This is the run of {program.name}, which imports {activeTab.value.name}.
    </p>
  );
}
