"""The one reader of files, which takes them as people, programs and spreadsheets save them.

`decoding` turns a file into UTF-8, and `grid` splits that into cells. Only then do `blocks` (for
`vectors` and `bits`) and `tables` decide what is title, header, comment, rule, row label and data.
`writing` writes a file whole or not at all.
"""
