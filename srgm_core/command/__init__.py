"""The commands `analyze`, `plan`, `fetch` and `publish`. Each is imported only when it runs, so that help is quick."""
