"""The page in the browser. It reads and analyses as the commands do, and holds no mechanics."""
