/** Searches that someone might put to the Obsidian Hub: the "warm recall" that other costs are compared with. */
export const HUB_QUERIES = [
  'zettelkasten',
  'spaced repetition',
  'kanban board',
  'dataview query examples',
  'how do I sync my vault with git',
  'dark theme with high contrast',
  'templater snippets',
  'citation manager zotero',
  'daily notes calendar',
  'publish notes as a website',
  'mind map',
  'pdf annotation highlights',
  'vim keybindings',
  'task management with due dates',
  'css snippet for tables',
  'map of content',
  'export to pandoc',
  'excalidraw drawing',
  'tabletop role playing dice',
  'what plugins help with academic writing',
];

/** More of the same kind, for measuring searches that a server has not been asked before. */
export const FURTHER_QUERIES = `
  pomodoro timer, flashcards for anki, how to embed a youtube video, latex equations, habit tracker, reading list of books,
  import highlights from kindle, minimal light theme, encrypt a note, convert html to markdown, weekly review template,
  graph view colours, mermaid diagrams, spell check and grammar, word count goals, music notation, recipes and meal planning,
  bible verses, chess games, how can I resize images, syntax highlighting in code blocks, todoist integration,
  web clipper for the browser, evergreen notes, para method, backup to cloud storage, sort tags alphabetically,
  presentation slides, audio transcription, chat with a local language model, translate selected text, folder icons,
  timeline of events, gantt chart, rss feed reader, which themes work well on mobile, right to left languages,
  footnote shortcuts, rename files automatically, find broken links, tutorials for beginners, plugin developer guide,
  custom fonts, callout styles, outliner like workflowy, personal finance ledger, world building for fiction,
  how do I query tasks from my journal, handwriting with a stylus, maps and geolocation, emoji picker, typewriter scrolling,
  regular expression search and replace, run python code, jira issues, contacts and people, weather forecast,
  paste a link with its title, hide the status bar, static site generator, movie database, ocr text from screenshots,
  split panes and tabs, community talks on workflows, edit frontmatter properties, random note, gruvbox colour palette,
  screenplay writing, chemistry formulas, is there a way to track time, dictionary and synonyms, autocomplete words,
  table of contents, telegram messages, migrate from notion, digital garden hosting, canvas groups, reminders and notifications,
  share a note with a friend, semantic search with embeddings`
  .split(',')
  .map((query) => query.trim());
