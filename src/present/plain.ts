/**
 * Makes text from a user's file safe for a terminal and for XML. Control characters but for line ends, and codes that
 * are no characters, are shown as \xNN.
 */
export function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n]|[\p{Cs}\p{NChar}\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\x${character.codePointAt(0)?.toString(16).padStart(2, '0')}`;
  });
}
