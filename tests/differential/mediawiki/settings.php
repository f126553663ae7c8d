<?php
// The installation's own settings, and Lua.

require getenv( 'MW_INSTALL_PATH' ) . '/LocalSettings.php';

wfLoadExtension( 'Scribunto' );
$wgScribuntoDefaultEngine = 'luasandbox';
$wgExpensiveParserFunctionLimit = 1000000;
