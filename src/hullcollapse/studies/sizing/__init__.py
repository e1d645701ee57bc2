"""The lightest scantlings that are strong enough."""
