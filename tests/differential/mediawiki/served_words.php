<?php

$magicWords = [ 'en' => [ 'census' => [ 0, 'census' ], 'badge' => [ 0, 'badge' ] ] ];
