/** A line for each name, argument, flag and choice of a commander program and its subcommands. */
export function commandsOf(command, parent = 'command') {
  const choicesOf = (at, { argChoices = [] }) => argChoices.map((choice) => `${at} = ${choice}`);
  return [command.name(), ...command.aliases()].flatMap((name) => {
    const at = `${parent} ${name}`;
    return [
      at,
      ...command.registeredArguments.flatMap((argument, index) => {
        const place = `${at} argument ${index + 1}`;
        const traits = [!argument.required && 'is optional', argument.variadic && 'repeats'];
        return [
          place,
          ...traits.filter(Boolean).map((trait) => `${place} ${trait}`),
          ...choicesOf(place, argument),
        ];
      }),
      ...command.options.flatMap((option) =>
        [option.short, option.long].filter(Boolean).flatMap((flag) => {
          const value = option.required || option.optional ? ' VALUE' : '';
          return [`${at} ${flag}${value}`, ...choicesOf(`${at} ${flag}`, option)];
        }),
      ),
      ...command.commands.flatMap((subcommand) => commandsOf(subcommand, at)),
    ];
  });
}
