import { type Command, Option } from 'commander';
import { type Role, roles } from '../../../shared/contract/call.ts';
import { withClient } from '../client.ts';
import { printable, printJson, printTable } from '../output.ts';
import { askHidden } from '../prompt.ts';

const roleOption = (): Option => new Option('--role <role>', 'what it may do').choices(roles);

const listing =
  (call: 'accounts.list' | 'tokens.list') =>
  async ({ json }: { json?: boolean }, command: Command): Promise<void> => {
    const rows = await withClient(command, (client) => client.call(call, {}));
    if (json) return printJson(rows);
    printTable(
      ['NAME', 'ROLE', 'CREATED'],
      rows.map(({ name, role, created }) => [name, role, created]),
    );
  };

/** Asked before the store is opened, which would keep a station from starting meanwhile. */
const askPassword = (name: string): Promise<string> =>
  askHidden(`New password for ${printable(name)}`, { confirm: true });

async function add(name: string, { role }: { role: Role }, command: Command): Promise<void> {
  const password = await askPassword(name);
  await withClient(command, (client) => client.call('accounts.create', { name, role, password }));
  console.log(`${printable(name)} was added as ${role}.`);
}

async function resetPassword(name: string, _: unknown, command: Command): Promise<void> {
  const password = await askPassword(name);
  await withClient(command, (client) => client.call('accounts.update', { name, password }));
  console.log(`${printable(name)} has the new password.`);
}

function addTokenCommands(user: Command): void {
  const token = user.command('token').description('API tokens, for programs');
  token
    .command('list')
    .description('list the tokens')
    .option('--json', 'print JSON')
    .action(listing('tokens.list'));
  token
    .command('add <name>')
    .description('make a token and print it, this once')
    .addOption(roleOption().makeOptionMandatory())
    .action(async (name: string, { role }: { role: Role }, command: Command) => {
      const made = await withClient(command, (client) =>
        client.call('tokens.create', { name, role }),
      );
      console.log(made.token);
    });
  token
    .command('revoke <name>')
    .description('revoke a token')
    .action(async (name: string, _, command: Command) => {
      await withClient(command, (client) => client.call('tokens.revoke', { name }));
      console.log(`The token ${printable(name)} was revoked.`);
    });
}

export function addUserCommands(program: Command): void {
  const user = program.command('user').description('accounts and API tokens');
  user
    .command('list')
    .description('list the accounts')
    .option('--json', 'print JSON')
    .action(listing('accounts.list'));
  user
    .command('add <name>')
    .description('add an account; the password is asked for, or read from stdin')
    .addOption(roleOption().makeOptionMandatory())
    .action(add);
  user
    .command('reset-password <name>')
    .description('set a new password, without the old one')
    .action(resetPassword);
  user
    .command('set <name>')
    .description("change an account's role")
    .addOption(roleOption().makeOptionMandatory())
    .action(async (name: string, { role }: { role: Role }, command: Command) => {
      await withClient(command, (client) => client.call('accounts.update', { name, role }));
      console.log(`${printable(name)} has the role ${role}.`);
    });
  user
    .command('remove <name>')
    .description('remove an account')
    .action(async (name: string, _, command: Command) => {
      await withClient(command, (client) => client.call('accounts.remove', { name }));
      console.log(`${printable(name)} was removed.`);
    });
  addTokenCommands(user);
}
