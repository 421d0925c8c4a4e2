/** The options that a message advises, each as the library takes it. */
export function advised(message = ''): Record<string, string>[] {
  const found = message.matchAll(/--(columns|dataset|axes|pieces) (?:"([^"]*)"|(\S*\w))/g);
  return Array.from(found, ([, name, quoted, bare]) => ({ [name]: quoted ?? bare }));
}
