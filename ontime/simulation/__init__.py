"""The protocol played out slot by slot. It shares no formula with `ontime.theory`."""
