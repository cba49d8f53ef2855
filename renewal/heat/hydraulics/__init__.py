"""Steady flows of a two-pipe network, in m³/s. A head is the supply head less the return head, in metres."""
