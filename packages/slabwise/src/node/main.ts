import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError, Option, type CommanderError } from 'commander';
import type { PlaygroundFlags } from './commands/playground.js';
import type { RunFlags } from './commands/run.js';
import type { SweepableCommand } from './commands/sweep.js';
import type { ProblemFlags } from './commands/with-problem.js';
import { packageFile } from './package-files.js';
import type { StudyFlags } from './studies/study.js';
import { ExitStatus, printableLines, type Terminal } from './terminal.js';

type Action = (file: string, flags: StudyFlags, terminal: Terminal) => Promise<number>;

const MOST_THREADS = 1024;
const HIGHEST_PORT = 65535;

const EXAMPLES = `
Examples:
  slabwise init colliding-discs
  slabwise run colliding-discs.yaml --out results
  slabwise run colliding-discs.yaml --out results --resume
  slabwise run colliding-discs.yaml --set 'mesh.cells=[40, 81]' --json
  slabwise inspect colliding-discs.yaml --at 0.5
  slabwise converge square-hole.yaml --levels 3
  slabwise condition disc-hole.yaml --sweep let.shift=0:1:21 --out shifts

Exit status: 0 done, 1 the computation failed, 2 bad input, 130 interrupted.`;

/** Runs one command line, and gives its exit status. A command's code loads only when it runs. */
export async function main(argv: readonly string[], terminal: Terminal): Promise<number> {
  let status: number = ExitStatus.done;
  const program = new Command('slabwise')
    .description('Solves PDEs on domains that move, merge and split.')
    .version(ownVersion())
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Add --help for usage.')
    .exitOverride()
    .configureOutput({
      writeOut: terminal.out,
      writeErr: terminal.err,
      outputError: (text, write) => write(printableLines(text.trimEnd().split('\n'))),
    });

  /** Acts with the command that `load` gives, or with `--sweep` on a range of problems. */
  const action =
    (name: SweepableCommand, load: () => Promise<Action>) =>
    async (file: string, flags: StudyFlags): Promise<void> => {
      status = await (flags.sweep === undefined
        ? (await load())(file, flags, terminal)
        : (await import('./commands/sweep.js')).sweepCommand(name, file, flags, terminal));
    };

  problemCommand(program, 'run', 'solve a problem, and write a report and files for ParaView')
    .option(
      '--out <dir>',
      'the output folder (output/NAME after the file; none with --json)',
      folder,
    )
    .addOption(
      new Option('--resume', "go on from the folder's checkpoint, also to a later end").conflicts(
        'sweep',
      ),
    )
    .option('--threads <n>', 'the most threads to use (one per core)', threadCount)
    .hook('preAction', (command) => {
      const { resume, json, out } = command.opts<RunFlags>();
      if (resume && json && !out) command.error('error: with --json, --resume needs --out');
    })
    .action(action('run', async () => (await import('./commands/run.js')).runCommand));
  problemCommand(program, 'inspect', 'measure the domain; needs only mesh and domain')
    .option('--at <t>', "the instant to look at (the problem's start)", instant)
    .option('--out <dir>', 'a folder for a page that shows the domain, or for a sweep', folder)
    .action(action('inspect', async () => (await import('./commands/inspect.js')).inspectCommand));
  problemCommand(program, 'converge', 'double the cells and slabs; give errors and their rates')
    .option('--levels <n>', "how many meshes, the problem's own included (3)", levelCount)
    .option('--out <dir>', 'a folder for the table and the plot', folder)
    .option('--threads <n>', 'the most threads to use', threadCount)
    .action(
      action('converge', async () => (await import('./commands/converge.js')).convergeCommand),
    );
  problemCommand(program, 'condition', "estimate the first slab's condition numbers")
    .option('--out <dir>', 'a folder for the table, the plot and the matrices', folder)
    .action(
      action('condition', async () => (await import('./commands/condition.js')).conditionCommand),
    );
  addFirstSteps(program, terminal, async (work) => {
    status = await (await import('./commands/with-problem.js')).withStatus(terminal, work);
  });

  try {
    await program.parseAsync(argv, { from: 'user' });
    return status;
  } catch (error) {
    const { code, exitCode } = error as Partial<CommanderError>;
    if (!code?.startsWith('commander.')) throw error;
    return exitCode === 0 ? ExitStatus.done : ExitStatus.badInput;
  }
}

/** The commands that take no problem. */
function addFirstSteps(
  program: Command,
  terminal: Terminal,
  perform: (work: () => Promise<void>) => Promise<void>,
): void {
  program
    .command('examples')
    .description('list the examples that init can copy')
    .option('--json', 'print them as one JSON document')
    .action((flags: ProblemFlags) =>
      perform(async () =>
        (await import('./commands/examples.js')).examplesCommand(flags, terminal),
      ),
    );
  program
    .command('init')
    .description('copy an example, with the files that it needs; overwrites nothing')
    .argument('<name>', 'one of those that slabwise examples lists')
    .argument('[folder]', 'where to put it (here)', folder)
    .action((name: string, directory = '.') =>
      perform(async () =>
        (await import('./commands/examples.js')).initCommand(name, directory, terminal),
      ),
    );
  program
    .command('playground')
    .description('edit and solve problems in a browser; serves this machine only')
    .addOption(new Option('--port <n>', 'the port (8642, or any if that is taken)').argParser(port))
    .addOption(
      new Option('--out <dir>', 'write it as a static site instead')
        .argParser(folder)
        .conflicts('port'),
    )
    .action((flags: PlaygroundFlags) =>
      perform(async () =>
        (await import('./commands/playground.js')).playgroundCommand(flags, terminal),
      ),
    );
  program
    .command('plugins')
    .description('list the methods and their options')
    .argument('[topic]', 'only this method, plugin or key, such as bdf or stabilisation')
    .addOption(pluginOption())
    .option('--json', 'print them as one JSON document')
    .action((topic: string | undefined, flags: ProblemFlags) =>
      perform(async () =>
        (await import('./commands/plugins.js')).pluginsCommand(topic, flags, terminal),
      ),
    );
  program
    .command('schema')
    .description('print the JSON Schema of problem files, for editors')
    .addOption(pluginOption())
    .action((flags: ProblemFlags) =>
      perform(async () => (await import('./commands/plugins.js')).schemaCommand(flags, terminal)),
    );
}

function pluginOption(): Option {
  const description = "add the methods of a module's default export (repeatable)";
  return new Option('--plugin <module>', description).argParser(collect);
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function problemCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<file>', 'a problem file, in YAML or JSON')
    .option(
      '--set <path=value>',
      'replace a key with a YAML value; null removes it (repeatable)',
      collect,
    )
    .addOption(pluginOption())
    .option(
      '--sweep <path=from:to:count>',
      'repeat for a range of one key; :log spaces it by ratio',
      once,
    )
    .option('--json', 'print the result as one JSON document');
}

function folder(text: string): string {
  if (text.trim() !== '' && !text.startsWith('--')) return text;
  throw new InvalidArgumentError('Give the name of a folder.');
}

function threadCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_THREADS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_THREADS}.`);
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new InvalidArgumentError(
    `Give a whole number up to ${HIGHEST_PORT}; 0 takes any free port.`,
  );
}

function levelCount(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, such as 4.');
}

function once(text: string, earlier: string | undefined): string {
  if (earlier === undefined) return text;
  throw new InvalidArgumentError('Sweep one key. To move several together, sweep a name in let.');
}

function instant(text: string): number {
  const time = Number(text.replace('\u2212', '-'));
  if (text.trim() !== '' && Number.isFinite(time)) return time;
  throw new InvalidArgumentError('Give a number, such as 0.5.');
}

function ownVersion(): string {
  const manifest = readFileSync(packageFile('package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
