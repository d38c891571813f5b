"""Where trains, lanes and live loads do most harm."""
