title: Quantizers for distributed hypothesis testing
author: The dhtlib contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, .venv, ".*", build, "**.ipynb_checkpoints"]

execute:
  execute_notebooks: force
  timeout: 240
  stderr_output: error

# The PDF is printed by a browser, and this extension would forbid reading pages side by side.
latex:
  use_jupyterbook_latex: false

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.mathjax
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
  local_extensions:
    plain_markdown: book/_ext
    downloads: book/_ext
    explorer: book/_ext
    search_places: book/_ext
    setup_book: book/_ext
  recursive_update: true
  config:
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [scrolling.js, contents.js, download.js, search-hits.js]
    html_context: {default_mode: auto}
    html_theme_options:
      navbar_persistent: []
    html_use_index: false
    # Its snippets would be raw LaTeX or code, and a page on disk cannot fetch them.
    html_show_search_summary: false
    html_domain_indices: false
    nb_merge_streams: true
    # A notebook that was saved from another kernel still runs in ours.
    nb_kernel_rgx_aliases: {".*": python3}
    myst_heading_anchors: 3
    napoleon_use_ivar: true
    default_role: code
    # Where a block has prompts, its button copies only the lines that are typed.
    copybutton_prompt_text: '>>> |\.\.\. '
    copybutton_prompt_is_regexp: true
    autodoc_member_order: bysource
    autodoc_typehints: none
    autodoc_default_options: {members: true}
    # MathJax's menu fetches more scripts, some of them from the network.
    mathjax3_config:
      options: {enableMenu: false}
