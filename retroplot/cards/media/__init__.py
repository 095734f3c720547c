"""Decks as files: their forms, their punch codes and their sections."""
