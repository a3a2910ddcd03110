def greet(names, café=0x1F):
    # One line each.
    for name in (names +
                 ["Zoë"]):
        print(f"hi {name}", \
              rb'\n')

    return 1_000.5e-3j
