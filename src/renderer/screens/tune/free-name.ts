/** The title, with a number if one of these has that name. */
export function freeName(title: string, others: { name: string }[]): string {
  const taken = new Set(others.map(({ name }) => name));
  let name = title;
  for (let count = 2; taken.has(name); count++) name = `${title} ${count}`;
  return name;
}
