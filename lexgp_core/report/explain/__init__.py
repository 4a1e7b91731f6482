"""Result → plain sentences, and the measures that they rest on."""
