"""Read what supports the plating at a cut: frames, bulkheads and pillars."""
