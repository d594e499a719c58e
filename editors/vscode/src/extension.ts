import { homedir } from "node:os";
import { commands, type ExtensionContext, type OutputChannel, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const NAME = "tapioca-rs";

let client: LanguageClient | undefined;
/** Restarts wait for each other, so that there are never two servers. */
let lastRestart: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  const output = window.createOutputChannel(NAME);
  const restart = () => (lastRestart = lastRestart.then(stop).then(() => start(output)));
  context.subscriptions.push(
    output,
    commands.registerCommand(`${NAME}.restart`, restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(NAME) && restart()),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return lastRestart.then(stop);
}

async function start(outputChannel: OutputChannel): Promise<void> {
  const settings = workspace.getConfiguration(NAME);
  const [command = NAME, ...args] = settings.get<string[]>("command", []);
  // The server's working directory is the workspace, where a relative command could name a file of the project.
  const options = workspace.isTrusted ? {} : { cwd: homedir() };
  client = new LanguageClient(
    NAME,
    { command, args, options },
    {
      documentSelector: [{ scheme: "file", language: "ruby" }],
      initializationOptions: { runProjectCode: workspace.isTrusted && settings.get("runProjectCode", true) },
      outputChannel,
    },
  );
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(`Cannot start \`${command}\`. Install it, or set \`${NAME}.command\`.`);
  }
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  // A server that has died, or never started, cannot be asked to stop.
  await running?.dispose().catch(() => undefined);
}
