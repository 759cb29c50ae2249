"""All that people type: the mapping, the load table and a connection entered by hand."""
