"""The case of one tab: its keys, their changes, and the address that holds them."""
