"""Run 1970s punched-card decks and draw their plots again."""
