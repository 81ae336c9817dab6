"""Reading files. `loading.load_problem` is the way in, and goes through these steps:

`sources` gets the bytes, and `inputs` hands them to the reader of their kind (`customers`,
`benchmarks`, `saved`), which gives a `Reading`. `assembling` adds `matrices`, the `settings_file`
and the `history` to make a problem, and `warnings` looks that over. `plans` and `results` read
what a search wrote. Every reader of a table stands on `tables`.
"""
