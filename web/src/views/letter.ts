/**
 * The Latin letter of a key, in upper case only with Shift. On a layout for another script, it is the
 * letter that the key has on a US keyboard.
 */
export function letterOf({ key, code, shiftKey }: KeyboardEvent): string | undefined {
  const isOtherScript = /^\P{ASCII}+$/u.test(key);
  const letter = isOtherScript ? /^Key([A-Z])$/.exec(code)?.[1] : /^[a-z]$/i.exec(key)?.[0];
  return shiftKey ? letter?.toUpperCase() : letter?.toLowerCase();
}
