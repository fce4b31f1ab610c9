package lsp

import "encoding/json"

// The parts of the Language Server Protocol, version 3.17, that the server uses.

// position counts lines and UTF-16 code units from 0.
type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   string    `json:"uri"`
	Range textRange `json:"range"`
}

type documentItem struct {
	URI  string `json:"uri"`
	Text string `json:"text,omitempty"`
}

// params joins the parameters of all the requests and notifications about a document.
type params struct {
	TextDocument   documentItem `json:"textDocument"`
	Position       position     `json:"position"`
	Range          textRange    `json:"range"`
	NewName        string       `json:"newName"`
	ContentChanges []struct {
		Range *textRange `json:"range"`
		Text  string     `json:"text"`
	} `json:"contentChanges"`
	Context struct {
		IncludeDeclaration bool `json:"includeDeclaration"`
	} `json:"context"`
}

type refreshSupport struct {
	RefreshSupport bool `json:"refreshSupport"`
}

type clientCapabilities struct {
	Window struct {
		WorkDoneProgress bool `json:"workDoneProgress"`
	} `json:"window"`
	Workspace struct {
		CodeLens  refreshSupport `json:"codeLens"`
		InlayHint refreshSupport `json:"inlayHint"`
	} `json:"workspace"`
}

type initializeParams struct {
	Capabilities clientCapabilities `json:"capabilities"`
}

const initializeResult = `{
	"serverInfo": {"name": "amlet"},
	"capabilities": {
		"positionEncoding": "utf-16",
		"textDocumentSync": {"openClose": true, "change": 1, "save": true},
		"completionProvider": {"triggerCharacters": [".", "<"]},
		"hoverProvider": true,
		"definitionProvider": true,
		"referencesProvider": true,
		"renameProvider": {"prepareProvider": true},
		"documentSymbolProvider": true,
		"documentFormattingProvider": true,
		"semanticTokensProvider": {"full": true, "legend": {
			"tokenTypes": ["keyword", "comment", "string", "number", "operator",
				"type", "property", "variable", "parameter", "function", "class"],
			"tokenModifiers": ["declaration", "defaultLibrary"]}},
		"codeLensProvider": {},
		"codeActionProvider": true,
		"inlayHintProvider": true,
		"executeCommandProvider": {"commands": ["` + solveCommand + `", "` + stopCommand + `"], "workDoneProgress": true}
	}
}`

// The token types and modifiers, in the legend's order.
const (
	keywordToken = iota
	commentToken
	stringToken
	numberToken
	operatorToken
	setToken
	parameterToken
	variableToken
	dummyToken
	functionToken
	rowToken

	declarationModifier = 1
	builtinModifier     = 2
)

// The severities of diagnostics, which are also the types of messages.
const (
	errorLevel = 1 + iota
	warningLevel
	infoLevel
	logLevel
)

// requestFailed is the error code of a valid request that cannot be carried out.
const requestFailed = -32803

type diagnostic struct {
	Range    textRange `json:"range"`
	Severity int       `json:"severity"`
	Source   string    `json:"source"`
	Message  string    `json:"message"`
	Related  []related `json:"relatedInformation,omitempty"`
}

type related struct {
	Location location `json:"location"`
	Message  string   `json:"message"`
}

type publishParams struct {
	URI         string       `json:"uri"`
	Diagnostics []diagnostic `json:"diagnostics"`
}

type markup struct {
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

type hover struct {
	Contents markup    `json:"contents"`
	Range    textRange `json:"range"`
}

type completionItem struct {
	Label         string `json:"label"`
	Kind          int    `json:"kind"`
	Detail        string `json:"detail,omitempty"`
	Documentation string `json:"documentation,omitempty"`
	SortText      string `json:"sortText"`
}

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

type workspaceEdit struct {
	Changes map[string][]textEdit `json:"changes"`
}

type documentSymbol struct {
	Name           string    `json:"name"`
	Detail         string    `json:"detail"`
	Kind           int       `json:"kind"`
	Range          textRange `json:"range"`
	SelectionRange textRange `json:"selectionRange"`
}

type semanticTokens struct {
	Data []int `json:"data"`
}

type command struct {
	Title     string   `json:"title"`
	Command   string   `json:"command"`
	Arguments []string `json:"arguments,omitempty"`
}

type codeLens struct {
	Range   textRange `json:"range"`
	Command command   `json:"command"`
}

type executeParams struct {
	Command   string          `json:"command"`
	Arguments []string        `json:"arguments"`
	Token     json.RawMessage `json:"workDoneToken,omitempty"`
}

type inlayHint struct {
	Position    position `json:"position"`
	Label       string   `json:"label"`
	PaddingLeft bool     `json:"paddingLeft"`
}

type messageParams struct {
	Type    int    `json:"type"`
	Message string `json:"message"`
}

type progressParams struct {
	Token json.RawMessage `json:"token"`
	Value *progressValue  `json:"value,omitempty"`
}

type progressValue struct {
	Kind        string `json:"kind"`
	Title       string `json:"title,omitempty"`
	Message     string `json:"message,omitempty"`
	Cancellable bool   `json:"cancellable,omitempty"`
}
