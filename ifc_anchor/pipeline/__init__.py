"""The flow: models, mapping and loads -> read -> locate -> design -> advise -> results -> write."""
