if ready then go()
