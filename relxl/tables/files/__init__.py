"""The rows of text files and workbooks. The cells that they hold go to the same reader."""
