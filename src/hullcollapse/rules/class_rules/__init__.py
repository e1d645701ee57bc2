"""The class rules, a file each. The assessment finds every `Rule` here."""
