// Starts amlet's language server, which does all the work.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function activate(context) {
  const command = vscode.workspace.getConfiguration("amlet").get("path");
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.{mod,dat,run,inc,csv,xlsx}");
  client = new LanguageClient("amlet", "amlet", { command, args: ["lsp"] }, {
    documentSelector: [{ language: "amlet", scheme: "file" }, { language: "amlet", scheme: "untitled" }],
    synchronize: { fileEvents: watcher },
  });
  const solve = vscode.commands.registerTextEditorCommand("amlet.solveThisFile", (editor) =>
    vscode.commands.executeCommand("amlet.solve", editor.document.uri.toString()));
  context.subscriptions.push(watcher, solve);
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot start "${command} lsp". Install amlet, or set amlet.path.`);
  }
}

function deactivate() {
  return client?.isRunning() ? client.stop() : undefined;
}

module.exports = { activate, deactivate };
